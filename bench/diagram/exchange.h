/* A message in the bench's own notation, and the steps for each kind of it. */
#pragma once

#include "bench/diagram/program.h"

enum role {
	ROLE_UNKNOWN,
	ROLE_OPERATOR,
	ROLE_BENCH,
	ROLE_TARGET, /* the interlocking as a whole, or an object inside it */
	ROLE_RADIO,
	ROLE_BOARD,
	ROLE_ELEMENT,
};

struct party {
	enum role role;
	const char *name;
};

struct exchange {
	struct program *program;
	const struct item *item;
	struct party from;
	struct party to;
	const char *text;
	GArray *words; /* at least one */
	struct constraint constraint;
};

/* Each adds steps or an error. They may change the words. */
void exchange_add_command(struct exchange *exchange);
void exchange_add_stimulus(struct exchange *exchange);
void exchange_add_report(struct exchange *exchange);
void exchange_add_observation(struct exchange *exchange, const char *element);
void exchange_add_telegram(struct exchange *exchange);
void exchange_add_on_channel(const struct exchange *exchange, struct channel channel,
			     const char *kind);

/* Adds a step that expects `what` in the message's window. */
struct step *exchange_add_timed(const struct exchange *exchange, enum step_kind kind,
				const char *what);

/* Refuses the step if the message is from or to a board, and the element is another board's. */
void exchange_check_owner(const struct exchange *exchange, struct step *step, const char *element);

/* Whether a scenario function is one that a message from the bench can name. */
bool exchange_is_stimulus(const char *name);

/* The words as a message would have them. The caller frees the text. */
char *exchange_join(const GArray *words, guint first);
