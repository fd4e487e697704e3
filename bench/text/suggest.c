#include "bench/text/suggest.h"

#include <stdbool.h>
#include <string.h>

enum {
	COMPARED_MAX = 96,
	LISTED_MAX = 10,
	/* A wrong case is the likeliest slip, so it costs least. */
	COST_CASE = 1,
	COST_EDIT = 4,
};

struct letters {
	gunichar at[COMPARED_MAX];
	uint32_t count;
};

static struct letters letters_of(const char *text)
{
	const bool is_utf8 = g_utf8_validate(text, -1, NULL);
	struct letters letters = { .count = 0 };

	while (*text != '\0' && letters.count < COMPARED_MAX) {
		letters.at[letters.count++] = is_utf8 ? g_utf8_get_char(text) : (guchar)*text;
		text = is_utf8 ? g_utf8_next_char(text) : text + 1;
	}
	return letters;
}

static uint32_t cost_of_change(gunichar from, gunichar to)
{
	if (from == to)
		return 0;
	return g_unichar_tolower(from) == g_unichar_tolower(to) ? COST_CASE : COST_EDIT;
}

/* Edits of letters, not bytes, where swapping two neighbours is one edit. */
static uint32_t distance_between(const struct letters *a, const struct letters *b)
{
	uint32_t rows[3][COMPARED_MAX + 1] = { { 0 } };

	for (uint32_t j = 0; j <= b->count; j++)
		rows[0][j] = j * COST_EDIT;
	for (uint32_t i = 1; i <= a->count; i++) {
		uint32_t *row = rows[i % 3];
		const uint32_t *above = rows[(i + 2) % 3];
		const uint32_t *two_above = rows[(i + 1) % 3];

		row[0] = i * COST_EDIT;
		for (uint32_t j = 1; j <= b->count; j++) {
			const uint32_t gap = MIN(above[j], row[j - 1]) + COST_EDIT;
			const uint32_t change =
				above[j - 1] + cost_of_change(a->at[i - 1], b->at[j - 1]);

			row[j] = MIN(gap, change);
			if (i > 1 && j > 1 && a->at[i - 1] == b->at[j - 2] &&
			    a->at[i - 2] == b->at[j - 1] && two_above[j - 2] + COST_EDIT < row[j])
				row[j] = two_above[j - 2] + COST_EDIT;
		}
	}
	return rows[a->count % 3][b->count];
}

struct suggestion suggestion_start(const char *typed)
{
	return (struct suggestion){ .typed = typed, .distance = UINT32_MAX };
}

void suggestion_offer(struct suggestion *suggestion, const char *name)
{
	const struct letters typed = letters_of(suggestion->typed);
	const struct letters offered = letters_of(name);
	const uint32_t distance = distance_between(&typed, &offered);

	/* Ties go by name, so that the order of offers changes nothing. */
	if (distance < suggestion->distance ||
	    (distance == suggestion->distance && g_strcmp0(name, suggestion->best) < 0)) {
		suggestion->best = name;
		suggestion->distance = distance;
	}
}

const char *suggestion_text(const struct suggestion *suggestion)
{
	if (suggestion->best == NULL)
		return "";

	g_autofree char *text = g_strdup_printf("; did you mean \"%s\"?", suggestion->best);

	return g_intern_string(text);
}

const char *suggest_among(const char *typed, const char *const *words)
{
	struct suggestion suggestion = suggestion_start(typed);
	size_t count = 0;

	for (; words[count] != NULL; count++)
		suggestion_offer(&suggestion, words[count]);
	if (count < 2 || count > LISTED_MAX)
		return suggestion_text(&suggestion);

	g_autofree char *list = g_strjoinv(", ", (char **)words);
	g_autofree char *text =
		g_strdup_printf("%s (one of: %s)", suggestion_text(&suggestion), list);

	return g_intern_string(text);
}

int word_index(const char *const *words, const char *word)
{
	for (int i = 0; words[i] != NULL; i++)
		if (strcmp(words[i], word) == 0)
			return i;
	return -1;
}
