#include "bench/diagram/condition.h"

#include <string.h>

#include "bench/diagram/phrase.h"
#include "bench/diagram/scan.h"
#include "bench/text/suggest.h"

static void clear_term(void *data)
{
	struct term *term = data;

	g_free(term->probe);
	g_free(term->value);
}

/* Takes the next word if it is one of these, and returns which; else -1. */
static int take(const GArray *words, guint *index, const char *const *choices)
{
	const struct word *word = *index < words->len ? word_at(words, *index) : NULL;
	const int choice = word != NULL && word->key == NULL && !word->is_quoted
				   ? word_index(choices, word->text)
				   : -1;

	*index += choice >= 0;
	return choice;
}

static bool take_term(const GArray *words, guint *index, struct term *term)
{
	if (*index == words->len)
		return false;

	const struct word *first = word_at(words, (*index)++);

	/* Written without spaces: A=stop, A==stop or A!=stop. */
	if (first->key != NULL) {
		term->is_negated = g_str_has_suffix(first->key, "!");
		term->probe = g_strndup(first->key, strlen(first->key) - term->is_negated);
		term->value = g_strdup(first->text + (*first->text == '='));
		return true;
	}

	const int relation = take(words, index, WORDS("is", "!=", "~=", "==", "="));

	term->is_negated = relation == 1 || relation == 2 ||
			   (relation == 0 && take(words, index, WORDS("not")) == 0);
	if (*index == words->len || word_at(words, *index)->key != NULL)
		return false;
	term->probe = g_strdup(first->text);
	term->value = g_strdup(word_at(words, (*index)++)->text);
	return true;
}

GArray *condition_parse(const char *text)
{
	const bool is_bracketed = *text == '[' && g_str_has_suffix(text, "]");
	g_autofree char *inner = trimmed(text + is_bracketed, text + strlen(text) - is_bracketed);
	g_autoptr(GArray) words = phrase_split(inner);
	g_autoptr(GArray) terms = g_array_new(FALSE, FALSE, sizeof(struct term));
	int connective = CONNECTIVE_AND;
	guint implications = 0;
	guint index = 0;

	g_array_set_clear_func(terms, clear_term);
	/* To pass over brackets would change the meaning. */
	if (*find_unquoted(inner, "(),") != '\0')
		return NULL;
	while (connective >= 0) {
		struct term term = { .connective = (enum connective)connective };

		if (!take_term(words, &index, &term))
			return NULL;
		g_array_append_vals(terms, &term, 1);
		connective = take(words, &index, WORDS("and", "or", "implies"));
		implications += connective == CONNECTIVE_IMPLIES;
	}
	return index == words->len && implications <= 1 ? g_steal_pointer(&terms) : NULL;
}

void condition_free(GArray *condition)
{
	if (condition != NULL)
		g_array_unref(condition);
}

bool condition_holds(const GArray *condition,
		     bool (*has_value)(void *data, const struct term *term), void *data)
{
	bool premise = true;
	bool any = false;
	bool all = true;

	for (guint i = 0; i < condition->len; i++) {
		const struct term *term = term_at(condition, i);

		if (term->connective != CONNECTIVE_AND) {
			any |= all;
			all = true;
		}
		if (term->connective == CONNECTIVE_IMPLIES) {
			premise = any;
			any = false;
		}
		all &= has_value(data, term) != term->is_negated;
	}
	return !premise || any || all;
}
