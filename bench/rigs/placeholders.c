#include "bench/rigs/placeholders.h"

#include <stdbool.h>
#include <string.h>

#include "bench/text/suggest.h"

static const char *const names[PLACEHOLDER_COUNT + 1] = {
	"{site}",     "{site_file}", "{board}",           "{bin}", "{port}",
	"{firmware}", "{pins}",      "{firmware_folder}", NULL,
};

static const char *const shells[] = { "sh", "bash", "dash", "ash", "ksh", "zsh", "su", NULL };

/* The next "{name}" that is not a shell's own "${name}", or NULL. */
static const char *find_next(const char *word, const char *from, size_t *size)
{
	for (const char *at = strchr(from, '{'); at != NULL; at = strchr(at + 1, '{')) {
		*size = 2 + strspn(at + 1, "abcdefghijklmnopqrstuvwxyz_");
		if (*size > 2 && at[*size - 1] == '}' && (at == word || at[-1] != '$'))
			return at;
	}
	return NULL;
}

/* What follows "sh -c" is a shell line, and ssh makes one of all its arguments. */
static bool is_shell_line(const GPtrArray *words, guint index)
{
	const char *before = index > 0 ? words->pdata[index - 1] : "";
	const bool follows_c = before[0] == '-' && before[1] != '-' && strchr(before, 'c') != NULL;

	for (guint i = 0; i < index; i++) {
		g_autofree char *program = g_path_get_basename(words->pdata[i]);

		if (strcmp(program, "ssh") == 0 || (follows_c && word_index(shells, program) >= 0))
			return true;
	}
	return false;
}

char *placeholders_check(const GPtrArray *words, unsigned int available)
{
	for (guint i = 0; i < words->len; i++) {
		const char *word = words->pdata[i];
		size_t size = 0;

		for (const char *at = word; (at = find_next(word, at, &size)) != NULL; at += size) {
			g_autofree char *name = g_strndup(at, size);
			const int index = word_index(names, name);

			if (index < 0)
				return g_strdup_printf("there is no placeholder %s%s", name,
						       suggest_among(name, names));
			if ((available >> index & 1) == 0)
				return g_strdup_printf("%s needs the board's %s to be stated", name,
						       index == PLACEHOLDER_PORT ? "port"
										 : "firmware");
			if (is_shell_line(words, i))
				return g_strdup_printf(
					"%s would be spliced into a shell line; pass it as an "
					"argument to a script, and use \"$1\" there",
					name);
		}
	}
	return NULL;
}

GStrv placeholders_expand(const GPtrArray *words, const char *const values[PLACEHOLDER_COUNT])
{
	GStrv expanded = words != NULL ? g_new0(char *, words->len + 1) : NULL;

	for (guint i = 0; words != NULL && i < words->len; i++) {
		const char *word = words->pdata[i];
		const char *rest = word;
		GString *text = g_string_new(NULL);
		size_t size = 0;

		for (const char *at = NULL; (at = find_next(word, rest, &size)) != NULL;
		     rest = at + size) {
			g_autofree char *name = g_strndup(at, size);

			g_string_append_len(text, rest, at - rest);
			g_string_append(text, values[word_index(names, name)]);
		}
		expanded[i] = g_string_free(g_string_append(text, rest), FALSE);
	}
	return expanded;
}
