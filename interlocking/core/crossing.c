#include "interlocking/core/crossing.h"

/* LC-8: a train covers the sensor for longer than this, and a gap between wagons is shorter than
 * that. */
#define SENSOR_MIN_CYCLES (100 / CYCLE_MS)
#define SENSOR_GAP_CYCLES (500 / CYCLE_MS)
/* LC-9: a train that is still approaching calls more often than this. */
#define HEARD_CYCLES (5000 / CYCLE_MS)
/* LC-12: and with a sound radio more often than this. */
#define SILENT_CYCLES (1500 / CYCLE_MS)

static uint8_t bit_of(enum crossing_fault fault)
{
	return (uint8_t)(1U << fault);
}

static bool has_fault(const struct crossing *crossing, enum crossing_fault fault)
{
	return (crossing->faults & bit_of(fault)) != 0;
}

/* LC-7: only a reset takes it back. */
static void fail(struct crossing *crossing, enum crossing_fault fault)
{
	crossing->faults |= bit_of(fault);
}

static bool expires(uint16_t *timer)
{
	if (*timer > 0)
		(*timer)--;
	return *timer == 0;
}

static void enter(struct crossing *crossing, enum crossing_phase phase, uint16_t cycles)
{
	crossing->phase = (uint8_t)phase;
	crossing->phase_timer = cycles;
	crossing->travel_timer = 0;
}

static uint16_t whole_warning(const struct crossing_row *row)
{
	return (uint16_t)(row->yellow_cycles + row->red_cycles);
}

void crossing_init(struct crossing *crossing)
{
	crossing->phase = PHASE_RESTARTED;
}

bool crossing_drives(const struct crossing *crossing, enum crossing_output output)
{
	const enum crossing_phase phase = crossing->phase;

	if (output == CROSSING_LOWER)
		return phase == PHASE_LOWERING || phase == PHASE_CLOSED;
	/* LC-5: red is commanded whenever the barrier is not up. */
	if (output == CROSSING_RED)
		return phase >= PHASE_RED || !crossing->inputs.is_up;
	return phase == PHASE_YELLOW && crossing->inputs.is_up;
}

static void remove_train(struct crossing *crossing, uint8_t index)
{
	crossing->train_count--;
	for (; index < crossing->train_count; index++)
		crossing->trains[index] = crossing->trains[index + 1];
	crossing->trains[index] = (struct activation){ .train = 0 };
}

/* LC-12: a train stops calling as it reaches the sensor. */
static bool is_silent(const struct activation *activation)
{
	return activation->heard_timer <= HEARD_CYCLES - SILENT_CYCLES;
}

/* A train passes once it has been told safe. */
static bool is_likelier_to_have_passed(const struct activation *one, const struct activation *other)
{
	if (one->was_told_safe != other->was_told_safe)
		return one->was_told_safe;
	return one->heard_timer < other->heard_timer;
}

/* LC-4: one passage ends one activation. A train that is wrongly ended activates again. */
static void credit_passage(struct crossing *crossing)
{
	uint8_t passed = 0;

	for (uint8_t i = 1; i < crossing->train_count; i++)
		if (is_likelier_to_have_passed(&crossing->trains[i], &crossing->trains[passed]))
			passed = i;
	crossing->credit_timer--;
	if (crossing->train_count > 0 && is_silent(&crossing->trains[passed])) {
		remove_train(crossing, passed);
		crossing->credit_timer = 0;
	}
}

static void watch_sensor(struct crossing *crossing)
{
	if (crossing->inputs.sensor) {
		/* LC-5: whatever is in the danger zone must find the crossing activated. */
		if (crossing->phase != PHASE_CLOSED)
			fail(crossing, CROSSING_FAULT_SENSOR);
		if (crossing->sensor_cycles < SENSOR_MIN_CYCLES)
			crossing->sensor_cycles++;
		crossing->passage_timer = SENSOR_GAP_CYCLES;
	} else if (expires(&crossing->passage_timer)) {
		if (crossing->sensor_cycles == SENSOR_MIN_CYCLES)
			crossing->credit_timer = SILENT_CYCLES;
		crossing->sensor_cycles = 0;
	}
	if (crossing->credit_timer > 0)
		credit_passage(crossing);
}

/* LC-6. It judges the lamp that the cycle before switched on. */
static void watch_lamps(struct crossing *crossing, struct crossing_context context,
			const struct crossing_inputs *inputs)
{
	const bool red_is_out = crossing_drives(crossing, CROSSING_RED) && !inputs->red_proved;
	const bool yellow_is_out =
		crossing_drives(crossing, CROSSING_YELLOW) && !inputs->yellow_proved;

	if (crossing->phase == PHASE_RESTARTED || (!red_is_out && !yellow_is_out))
		crossing->proving_timer = context.proving_cycles;
	else if (expires(&crossing->proving_timer))
		fail(crossing, red_is_out ? CROSSING_FAULT_RED : CROSSING_FAULT_YELLOW);
}

/* LC-13: a proof that does not go with its lamp proves nothing. */
static void watch_false_proof(struct crossing *crossing, struct crossing_context context,
			      const struct crossing_inputs *inputs)
{
	const bool red_is_false = inputs->red_proved && !crossing_drives(crossing, CROSSING_RED);
	const bool yellow_is_false =
		inputs->yellow_proved && !crossing_drives(crossing, CROSSING_YELLOW);

	if (crossing->phase == PHASE_RESTARTED || (!red_is_false && !yellow_is_false))
		crossing->false_proof_timer = context.proving_cycles;
	else if (expires(&crossing->false_proof_timer))
		fail(crossing, red_is_false ? CROSSING_FAULT_RED : CROSSING_FAULT_YELLOW);
}

/* LC-4: never a timer, only passages and the operator end this. */
static bool must_be_closed(const struct crossing *crossing)
{
	return crossing->train_count > 0 || crossing->passage_timer > 0 ||
	       has_fault(crossing, CROSSING_FAULT_SENSOR) ||
	       has_fault(crossing, CROSSING_FAULT_RESTART);
}

/* LC-10: a train may have been told safe before the restart. */
static void step_restarted(struct crossing *crossing, struct crossing_context context)
{
	if (crossing->inputs.is_up && !crossing->inputs.is_down) {
		enter(crossing, PHASE_OPEN, 0);
		return;
	}
	fail(crossing, CROSSING_FAULT_RESTART);
	if (crossing->inputs.is_down)
		enter(crossing, PHASE_CLOSED, 0);
	else
		enter(crossing, PHASE_RED, whole_warning(context.row));
}

/* LC-1 */
static void step_warning(struct crossing *crossing, struct crossing_context context)
{
	const struct crossing_row *row = context.row;

	if (crossing->phase == PHASE_YELLOW) {
		/* LC-6: red takes over for the rest of the yellow's time. */
		if (expires(&crossing->phase_timer) || has_fault(crossing, CROSSING_FAULT_YELLOW)) {
			enter(crossing, PHASE_RED,
			      (uint16_t)(crossing->phase_timer + row->red_cycles));
			crossing->proving_timer = context.proving_cycles;
		}
	} else if (has_fault(crossing, CROSSING_FAULT_RED) || !context.is_started) {
		crossing->phase_timer = whole_warning(row); /* LC-6, SY-4: the barrier stays up. */
	} else if (!crossing->inputs.red_proved) {
		/* Only red that is seen to burn without a break is a warning. */
		if (crossing->phase_timer < row->red_cycles)
			crossing->phase_timer = row->red_cycles;
	} else if (expires(&crossing->phase_timer)) {
		enter(crossing, PHASE_LOWERING, row->barrier_cycles);
		crossing->travel_timer = row->travel_cycles;
	}
}

/* LC-2. LC-11: an end switch that closes sooner than the barrier can move is not believed yet. */
static void step_barrier(struct crossing *crossing, bool has_arrived, enum crossing_phase next)
{
	if (expires(&crossing->travel_timer) && has_arrived)
		enter(crossing, next, 0);
	else if (expires(&crossing->phase_timer))
		fail(crossing, CROSSING_FAULT_BARRIER);
}

static void step_phase(struct crossing *crossing, struct crossing_context context)
{
	const struct crossing_inputs *inputs = &crossing->inputs;
	const struct crossing_row *row = context.row;

	switch (crossing->phase) {
	case PHASE_OPEN:
		if (must_be_closed(crossing))
			enter(crossing, PHASE_YELLOW, row->yellow_cycles);
		break;
	case PHASE_YELLOW:
	case PHASE_RED:
		step_warning(crossing, context);
		break;
	case PHASE_LOWERING:
		step_barrier(crossing, inputs->is_down && !inputs->is_up, PHASE_CLOSED);
		break;
	case PHASE_RAISING:
		/* Road users have begun to move, so a new train needs a new warning. */
		if (must_be_closed(crossing))
			enter(crossing, PHASE_RED, whole_warning(row));
		else
			step_barrier(crossing, inputs->is_up && !inputs->is_down, PHASE_OPEN);
		break;
	case PHASE_RESTARTED:
		step_restarted(crossing, context);
		break;
	default:
		break;
	}
	/* LC-4: the lights stay on until it is up. SY-4: a reset alone does not raise it. */
	if (!must_be_closed(crossing) && context.is_started && crossing->phase != PHASE_OPEN &&
	    crossing->phase != PHASE_RAISING) {
		enter(crossing, PHASE_RAISING, row->barrier_cycles);
		crossing->travel_timer = inputs->is_down ? row->travel_cycles : 0;
	}
}

static bool barrier_is_wrong(const struct crossing *crossing)
{
	const struct crossing_inputs *inputs = &crossing->inputs;

	return (inputs->is_up && inputs->is_down) ||
	       (crossing->phase == PHASE_CLOSED && !inputs->is_down) ||
	       (crossing->phase <= PHASE_YELLOW && !inputs->is_up);
}

void crossing_step(struct crossing *crossing, struct crossing_context context,
		   const struct crossing_inputs *inputs)
{
	watch_lamps(crossing, context, inputs);
	watch_false_proof(crossing, context, inputs);
	crossing->inputs = *inputs;
	for (uint8_t i = 0; i < crossing->train_count; i++)
		expires(&crossing->trains[i].heard_timer);
	if (crossing->phase != PHASE_RESTARTED)
		watch_sensor(crossing);
	step_phase(crossing, context);
	if (barrier_is_wrong(crossing))
		fail(crossing, CROSSING_FAULT_BARRIER);

	if (crossing->phase == PHASE_OPEN || crossing->closure_timer == 0)
		crossing->closure_timer = context.row->closure_cycles;
	else if (crossing->closure_timer > 1)
		crossing->closure_timer--;
	else /* LC-7 */
		fail(crossing, CROSSING_FAULT_OVERDUE);
}

/* LC-5: by what is detected, whatever was commanded. LC-6: red has stood in for a failed yellow. */
static bool is_safe(const struct crossing *crossing)
{
	return crossing->phase == PHASE_CLOSED && crossing->inputs.is_down &&
	       crossing->inputs.red_proved &&
	       (crossing->faults & ~bit_of(CROSSING_FAULT_YELLOW)) == 0;
}

static struct activation *find_train(struct crossing *crossing, uint16_t train)
{
	for (uint8_t i = 0; i < crossing->train_count; i++)
		if (crossing->trains[i].train == train)
			return &crossing->trains[i];
	return NULL;
}

struct radio_answer crossing_answer(struct crossing *crossing, struct crossing_context context,
				    const struct radio_call *call)
{
	struct activation *activation = find_train(crossing, call->train);
	/* SY-4: nothing closes before the start. LC-10: but what is shut must learn of its trains.
	 */
	const bool takes_trains = context.is_started || crossing->phase != PHASE_OPEN;

	/* A train that finds no room is not acknowledged, and so stops short. */
	if (activation == NULL && call->activates && takes_trains &&
	    crossing->train_count < CROSSING_TRAINS_MAX) {
		activation = &crossing->trains[crossing->train_count++];
		activation->train = call->train;
		/* LC-1: at once, so that the answer does not say "deactivated". */
		if (crossing->phase == PHASE_OPEN)
			step_phase(crossing, context);
	}
	if (activation != NULL) {
		activation->heard_timer = HEARD_CYCLES;
		activation->was_told_safe |= is_safe(crossing);
	}
	return (struct radio_answer){
		.crossing = call->crossing,
		.train = call->train,
		.status = (uint8_t)crossing_status(crossing),
		.is_activated = activation != NULL,
		.may_pass = activation != NULL && is_safe(crossing),
	};
}

/* LC-7: after repair. LC-9: it forgets only the trains that have stopped calling. */
enum refusal crossing_reset(struct crossing *crossing, struct crossing_context context)
{
	const bool is_moving =
		crossing->phase == PHASE_LOWERING || crossing->phase == PHASE_RAISING;

	/* LC-9: if its train were forgotten now, the passage would end the next train's activation.
	 */
	if (crossing->inputs.sensor || crossing->passage_timer > 0)
		return REFUSAL_OCCUPIED;
	if (barrier_is_wrong(crossing) || (is_moving && crossing->phase_timer == 0) ||
	    crossing->proving_timer == 0 || crossing->false_proof_timer == 0)
		return REFUSAL_FAILED;
	if (crossing->faults == 0)
		return REFUSAL_NONE;
	for (uint8_t i = crossing->train_count; i-- > 0;)
		if (crossing->trains[i].heard_timer == 0)
			remove_train(crossing, i);
	crossing->faults = 0;
	crossing->closure_timer = context.row->closure_cycles;
	return REFUSAL_NONE;
}

enum crossing_status crossing_status(const struct crossing *crossing)
{
	if (crossing->faults != 0)
		return CROSSING_FAILURE;
	if (crossing->phase == PHASE_OPEN)
		return CROSSING_DEACTIVATED;
	return is_safe(crossing) ? CROSSING_SAFE : CROSSING_UNSAFE;
}

enum crossing_fault crossing_worst_fault(const struct crossing *crossing)
{
	unsigned int fault = CROSSING_FAULT_RESTART;

	while (fault > CROSSING_FAULT_NONE && !has_fault(crossing, (enum crossing_fault)fault))
		fault--;
	return (enum crossing_fault)fault;
}
