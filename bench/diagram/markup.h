/* The styling and the escapes in a diagram's text. The caller frees what these return. */
#pragma once

/* The text as a reader sees it, with "\n" for each line break, in Unicode's composed form. */
char *markup_remove(const char *text);

/* Valid UTF-8 in a form that PlantUML shows, and markup_remove() gives back, unchanged. */
char *markup_escape(const char *text);
