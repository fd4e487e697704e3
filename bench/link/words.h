/* The words that users write and read for the numbers in telegrams. Each list ends with NULL. */
#pragma once

#include "bench/site/site.h"
#include "interlocking/protocol/messages.h"

extern const char *const verb_words[];
extern const char *const control_words[];
extern const char *const refusal_words[];

/* A subject's statuses, followed by "silent" for a target that has not said. */
const char *const *status_words(enum subject subject);

/* Of the telegrams that pass between boards and by radio. */
extern const char *const telegram_kind_words[];

/* NULL for any other kind. */
const char *telegram_kind_word(uint8_t kind);

static inline uint8_t telegram_kind_of_word(int index)
{
	return (uint8_t)(MESSAGE_RADIO_ACTIVATE + index);
}

/* Whether it is repeated all the time. */
static inline bool telegram_kind_is_routine(uint8_t kind)
{
	return kind == MESSAGE_LINE_STATE || kind == MESSAGE_RADIO_STATUS ||
	       kind == MESSAGE_RADIO_ANSWER;
}

enum subject subject_of(enum element_kind kind);

/* The name of what a telegram is about, or NULL if the board has no such thing. */
const char *subject_name(const struct site_board *board, unsigned int subject, uint16_t element);

/* As an operator would type it: "throw W1 reverse emergency". The caller frees it. */
char *command_text(const struct site_board *board, const struct command *command);
