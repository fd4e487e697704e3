/*
 * The automaton of a signal.
 *
 * Each cycle it senses, routes ask it for an aspect, and it decides. Routes read only what was
 * sensed, so their order does not matter (SY-1). A signal that nobody asks shows stop.
 */
#pragma once

#include <stdbool.h>

#include "interlocking/protocol/slots.h"

struct signal {
	uint16_t proving_timer;
	uint8_t aspect;       /* enum aspect: what the outputs command */
	uint8_t asked;        /* enum aspect: what a route asks for in this cycle */
	uint8_t failed_lamps; /* one bit for each enum lamp */
	bool proved_clear;    /* seen to show caution or proceed since it last left them */
	bool on_sight;        /* it shows shunt towards occupied track */
	bool asked_on_sight;
};

void signal_init(struct signal *signal, uint16_t proving_cycles);
void signal_sense(struct signal *signal, bool proved, uint16_t proving_cycles);
void signal_ask(struct signal *signal, enum aspect aspect, bool on_sight);
void signal_decide(struct signal *signal, uint16_t proving_cycles);
void signal_reset(struct signal *signal);

/* The aspect that the signal's working lamps would give if it were asked for `aspect`. */
enum aspect signal_best_aspect(const struct signal *signal, enum aspect aspect);

bool signal_red_has_failed(const struct signal *signal);
bool signal_protects(const struct signal *signal);

/* LAMP_COUNT for a signal that is dark. */
enum lamp signal_lamp(const struct signal *signal);
enum aspect signal_status(const struct signal *signal);
