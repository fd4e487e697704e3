#include "reports/html/html.h"

#include <stdlib.h>
#include <string.h>

#include "reports/html/page.h"
#include "reports/json.h"
#include "reports/plain_text.h"

void page_put(const struct page *page, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);

	va_end(arguments);

	g_autofree char *plain = g_utf8_validate(markup, -1, NULL) ? NULL : plain_text(markup);

	fputs(plain != NULL ? plain : markup, page->stream);
}

void page_put_data(struct page *page, page_data_writer *write, const void *data)
{
	char *text = NULL;
	size_t size = 0;
	FILE *memory = open_memstream(&text, &size);

	page->has_failed |= memory == NULL || !write(data, memory);
	page->has_failed |= memory == NULL || fclose(memory) != 0;
	fputs("<script type=\"application/json\">", page->stream);
	/* Only a string can hold a "<", and without one nothing can end the element. */
	for (const char *at = text; !page->has_failed && *at != '\0';) {
		const size_t length = strcspn(at, "<");

		fwrite(at, 1, length, page->stream);
		at += length;
		if (*at == '<') {
			fputs("\\u003c", page->stream);
			at++;
		}
	}
	fputs("</script>", page->stream);
	free(text);
}

void page_open_group(const struct page *page, const struct group_look *look, uint32_t count,
		     bool is_open)
{
	page_put(page,
		 "<details class=\"group %s\" id=\"%s\"%s><summary><h2>%s "
		 "<span class=\"count\">%u</span></h2> <span class=\"quiet\">%s</span></summary>\n",
		 look->tone, look->id, is_open ? " open" : "", look->heading, count, look->meaning);
}

/* The browser then runs no other script and loads nothing, whatever a name may hold. */
static void write_policy(const struct page *page)
{
	g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
	guint8 digest[32];
	gsize size = sizeof(digest);

	g_checksum_update(checksum, (const guchar *)html_script, -1);
	g_checksum_get_digest(checksum, digest, &size);

	g_autofree char *hash = g_base64_encode(digest, size);

	page_put(page,
		 "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
		 "img-src data:; style-src 'unsafe-inline'; script-src 'sha256-%s'\">\n",
		 hash);
}

static void write_head(const struct page *page)
{
	page_put(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
	write_policy(page);
	page_put(page,
		 "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
		 "<link rel=\"icon\" href=\"data:,\">\n<title>Railbench on %s</title>\n",
		 page->run->rig);
	fprintf(page->stream, "<style>\n%s</style>\n</head>\n<body>\n", html_style);
}

static void write_navigation(const struct page *page)
{
	page_put(page, "<nav><input id=\"filter\" type=\"search\" hidden aria-label=\"Filter\" "
		       "placeholder=\"Filter by name, file, tag, rule or message (press /)\">"
		       "<output id=\"matches\"></output><a href=\"#top\">Summary</a>");
	if (page->run->fmea != NULL)
		page_put(page, "<a href=\"#fmea\">FMEA</a>");
	page_put(page, "<a href=\"#sites\">Track plans</a><a href=\"#rules\">Rules</a></nav>\n"
		       "<noscript><p class=\"notice\">Diagrams, checks, telegrams and the filter "
		       "need JavaScript.</p></noscript>\n");
}

static bool write_site(const void *site, FILE *stream)
{
	return json_write_site(site, stream);
}

static void write_sites(struct page *page)
{
	page_put(page, "<section id=\"sites\"><h2>Track plans</h2><p class=\"quiet\">Not to scale. "
		       "Square signals are for shunting. A ring is cut open at a joint, whose name "
		       "stands in brackets at both ends.</p>\n");
	for (guint i = 0; i < page->run->sites->len; i++) {
		const struct site_result *site = page->run->sites->pdata[i];

		page_put(page, "<div class=\"site\"><h3>%s <span class=\"quiet\">%s</span></h3>",
			 site->name, site->file);
		page_put_data(page, write_site, site);
		page_put(page, "</div>\n");
	}
	page_put(page, "%s</section>\n", page->run->sites->len == 0 ? "No site was loaded." : "");
}

bool html_write(const struct run_result *run, FILE *stream)
{
	struct page page = { stream, run, coverage_new(run), .has_failed = false };

	if (run->fmea != NULL)
		page.campaign = fmea_whole(run->fmea);
	for (guint i = 0; i < run->scenarios->len; i++)
		page.counts[group_of(run->scenarios->pdata[i])]++;

	/* Where it has hazards, the table says more than the scenarios that they were shrunk to. */
	const enum group after_fmea =
		page.campaign.failing_count > 0 ? GROUP_FAILED : GROUP_SKIPPED;

	write_head(&page);
	page_write_summary(&page);
	write_navigation(&page);
	page_put(&page, "<main>\n");
	for (unsigned int group = 0; group < GROUP_COUNT; group++) {
		if (group == after_fmea && run->fmea != NULL)
			page_write_fmea(&page);
		page_write_group(&page, (enum group)group);
	}
	write_sites(&page);
	page_write_rules(&page);
	fprintf(stream, "</main>\n<script>%s</script>\n</body>\n</html>\n", html_script);
	coverage_free(page.coverage);
	return !page.has_failed;
}
