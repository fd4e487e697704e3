/*
 * The emulated railway. It meets the target only at its wires.
 *
 * Each element's state is its probe's value, so the trace cannot disagree with the field.
 */
#pragma once

#include "bench/field/stroke.h"
#include "bench/site/site.h"
#include "bench/trace/trace.h"
#include "drivers/rig.h"
#include "interlocking/protocol/radio_messages.h"

/* All zero is a sound wire. */
struct wire_damage {
	int64_t delay_ns;
	int64_t bounce_ns;
	bool is_inverted;
	bool is_open;
	bool is_held;
	bool held_level;
	bool is_burnt_out; /* the lamp that it feeds */
};

struct field_wire {
	struct field *field;
	const struct site_wire *site;
	struct probe *probe; /* the level at the far end, after any fault */
	bool driven;
	bool arrived; /* that level after any delay */
	struct wire_damage damage;

	struct field_wire *shorted; /* the next in the ring of wires that touch; or itself */
	bool is_fed_back;           /* an output, by an input of its ring */
	uint8_t bounces_left;
	int64_t arrived_ns; /* of the edge that bounces */
	GQueue edges_ns;    /* when each edge that is still on its way was driven */
	struct timer delay;
	struct timer bounce;
	struct timer feedback;
};

enum track_state {
	TRACK_CLEAR,
	TRACK_OCCUPIED,
};

struct field_section {
	struct probe *probe;
	uint32_t train_legs; /* one for each of its pieces under each train */
	uint32_t hand_vehicles;
	bool has_lost_shunt;
};

/* The first two are enum position. */
enum blades_state {
	BLADES_NORMAL,
	BLADES_REVERSE,
	BLADES_MOVING,
	BLADES_OPEN,
};

struct point_machine {
	struct field *field;
	const struct site_point *site;
	struct probe *probe;
	struct stroke stroke; /* home is normal */
	int64_t left_end_ns;  /* when the blades last left an end position */
	uint32_t trains;
};

/* The first five are enum aspect. */
enum lamps_state {
	LAMPS_STOP,
	LAMPS_CAUTION,
	LAMPS_PROCEED,
	LAMPS_SHUNT,
	LAMPS_DARK,
	LAMPS_MIXED,
};

struct field_signal {
	struct probe *probe;
	bool lit[LAMP_COUNT];
};

enum key_state {
	KEY_LOCKED,
	KEY_RELEASED,
	KEY_OUT,
};

struct key_lock {
	struct probe *probe;
	int64_t unlocked_ns;
	bool key_is_out;
};

/* A wheel that only the sensors see. */
struct phantom_wheel {
	struct timer timer;
	uint32_t waiting[2]; /* extra axles still to come from the side of each sensor */
	enum sensor from;
	bool passes; /* or else it rolls back */
	uint8_t edges_done;
};

struct field_head {
	struct field *field;
	struct probe *probe; /* 1 while a wheel is on it, seen or not */
	uint32_t wheels[2];  /* on each sensor */

	bool is_dead[2]; /* faults */
	bool is_rocked;
	bool misses_wheel; /* the one that is on it */
	uint64_t axles_to_miss;
	struct phantom_wheel phantom;
};

enum barrier_state {
	BARRIER_OPEN,
	BARRIER_CLOSING,
	BARRIER_CLOSED,
	BARRIER_OPENING,
};

/* Bits. */
enum lights_state {
	LIGHTS_OFF,
	LIGHTS_YELLOW,
	LIGHTS_RED,
};

struct field_crossing {
	struct field *field;
	const struct site_crossing *site;
	struct probe *barrier;
	struct probe *lights;
	struct stroke stroke; /* home is up */
	struct timer contactor;
	int64_t left_closed_ns;
	uint32_t trains_on_sensor;
	uint32_t trains_in_zone;
	bool has_dead_sensor;
	bool has_phantom_train;
};

/* How trains call crossings. It returns the call's sequence number. */
struct field_radio {
	void *data;
	uint16_t (*call)(void *data, const struct site_crossing *crossing,
			 const struct radio_call *call);
};

/* Radio numbers up to this are for calls by hand. */
#define RADIO_HAND_TRAINS 100

struct train;

/* What monitors must hear of as it happens, before the field shows the damage. */
struct field_observer {
	void *data;
	void (*train_enters)(void *data, const struct train *train, const struct site_port *in);
	void (*train_hits_buffer)(void *data, const struct train *train,
				  const struct site_joint *buffer);
	void (*blades_start)(void *data, const struct point_machine *machine);
	void (*signal_changes)(void *data, const struct site_signal *signal);
	void (*lights_change)(void *data, const struct field_crossing *crossing);
	void (*barrier_lowers)(void *data, const struct field_crossing *crossing);
	void (*crossing_says_safe)(void *data, const struct field_crossing *crossing);
};

struct field {
	const struct site *site;
	struct agenda *agenda;
	struct trace *trace;
	struct rig *rig;
	struct field_observer observer;
	struct field_radio radio;

	struct field_wire *wires;
	struct field_wire **inputs; /* by the target's slots; NULL where there is no wire */
	struct field_wire **outputs;
	GArray *shorts;
	struct field_section *sections;
	struct point_machine *points;
	struct field_signal *signals;
	struct key_lock *locks;
	struct field_crossing *crossings;
	struct field_head *heads;

	GPtrArray *trains;         /* all that there have been */
	GPtrArray *running_trains; /* those on the plan */
	GPtrArray *unsettled;      /* elements whose wires have changed at this instant */
	bool drivers_must_look;
	uint64_t revision; /* counts the changes that may matter to a monitor */
};

/* Points normal, track empty, keys in. It drives the target's inputs to match. */
struct field *field_new(const struct site *site, struct agenda *agenda, struct trace *trace,
			struct rig *rig);
void field_free(struct field *field);

/* Lets elements and drivers act on all the wire changes of this instant together. */
void field_settle(struct field *field);

/* Shows the monitors what a crossing says, as it is sent. */
void field_watch_radio(struct field *field, const struct site_crossing *crossing,
		       const struct radio_answer *answer);

/* Passes a crossing's answer to the train that it is for. */
void field_hear_radio(struct field *field, const struct site_crossing *crossing,
		      const struct radio_answer *answer);

static inline struct field_wire *field_wire(const struct field *field, const struct site_wire *wire)
{
	return &field->wires[wire - site_wire_at(field->site, 0)];
}

static inline struct field_section *field_section(const struct field *field,
						  const struct site_section *section)
{
	return &field->sections[section->element.index];
}

static inline struct point_machine *field_point(const struct field *field,
						const struct site_point *point)
{
	return &field->points[point->element.index];
}

static inline struct field_signal *field_signal(const struct field *field,
						const struct site_signal *signal)
{
	return &field->signals[signal->element.index];
}
