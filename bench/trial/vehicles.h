/* Putting vehicles on the track. In a counted section this takes rig time: see test_wheel.h. */
#pragma once

#include "bench/field/train.h"
#include "bench/trial/trial.h"

/* Makes the section's hand vehicles up to that count; 0 lifts them all off. */
bool vehicles_set_by_hand(struct trial *trial, const struct site_section *section, uint32_t count);

/* Moves a hand vehicle, which must be there, out of a section and into its neighbour. */
bool vehicles_push(struct trial *trial, const struct site_port *out);

/* These return the train, or NULL if the trial is over. */
struct train *vehicles_enter_train(struct trial *trial, const struct train_spec *spec,
				   const struct site_joint *end);
struct train *vehicles_place_train(struct trial *trial, const struct train_spec *spec,
				   const struct site_port *heading);

/* Takes it off the plan, wherever it is, and counts its axles out. */
bool vehicles_lift_train(struct trial *trial, struct train *train);
