#include "reports/junit.h"

#include <libxml/xmlwriter.h>

struct writer {
	xmlTextWriterPtr xml;
	GHashTable *names; /* how often each has been used */
	bool has_failed;
};

struct tally {
	uint32_t verdicts[VERDICT_COUNT];
	uint32_t tests;
	int64_t duration_ns;
};

static void open_element(struct writer *writer, const char *name)
{
	writer->has_failed |= xmlTextWriterStartElement(writer->xml, BAD_CAST name) < 0;
}

static void close_element(struct writer *writer)
{
	writer->has_failed |= xmlTextWriterEndElement(writer->xml) < 0;
}

static void write_text(struct writer *writer, const char *text)
{
	writer->has_failed |= xmlTextWriterWriteString(writer->xml, BAD_CAST text) < 0;
}

G_GNUC_PRINTF(3, 4)
static void write_attribute(struct writer *writer, const char *name, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_autofree char *value = g_strdup_vprintf(format, arguments);

	va_end(arguments);
	writer->has_failed |=
		xmlTextWriterWriteAttribute(writer->xml, BAD_CAST name, BAD_CAST value) < 0;
}

/* Jenkins' schema allows three decimals. */
static void write_time(struct writer *writer, int64_t duration_ns)
{
	write_attribute(writer, "time", "%.3f", result_seconds(duration_ns));
}

static void write_tally(struct writer *writer, const struct tally *tally)
{
	write_attribute(writer, "tests", "%u", tally->tests);
	write_attribute(writer, "failures", "%u", tally->verdicts[VERDICT_FAIL]);
	write_attribute(writer, "errors", "%u", tally->verdicts[VERDICT_ERROR]);
	write_time(writer, tally->duration_ns);
}

static struct tally tally_of(struct scenario_result *const *results, guint count)
{
	struct tally tally = { .tests = count };

	for (guint i = 0; i < count; i++) {
		tally.verdicts[results[i]->verdict]++;
		tally.duration_ns += results[i]->duration_ns;
	}
	return tally;
}

/* GitLab drops a case whose name it has seen. The caller frees it. */
static char *unique_name(struct writer *writer, const char *suite, const char *name)
{
	char *unique = g_strdup(name);

	for (guint number = 2;
	     !g_hash_table_add(writer->names, g_strjoin("\n", suite, unique, NULL)); number++) {
		g_free(unique);
		unique = g_strdup_printf("%s (%u)", name, number);
	}
	return unique;
}

static void write_outcome(struct writer *writer, const struct scenario_result *result)
{
	static const char *const elements[VERDICT_COUNT] = { NULL, "failure", "error", "skipped" };
	g_autofree char *story = scenario_result_story(result);

	if (result->verdict == VERDICT_PASS && result->log->len == 0 &&
	    result->not_observed->len == 0)
		return;
	open_element(writer,
		     result->verdict == VERDICT_PASS ? "system-out" : elements[result->verdict]);
	if (result->verdict == VERDICT_ERROR)
		write_attribute(writer, "type", "%s", result->rig_failed ? "rig" : "input");
	if (result->message != NULL)
		write_attribute(writer, "message", "%s", result->message);
	/* GitLab shows this text, not the attribute. */
	write_text(writer, story);
	close_element(writer);
}

static void write_suite(struct writer *writer, struct scenario_result *const *results, guint count)
{
	const struct tally tally = tally_of(results, count);
	g_autofree char *suite = results[0]->site != NULL
					 ? g_strjoin(": ", results[0]->site, results[0]->file, NULL)
					 : g_strdup(results[0]->file);

	open_element(writer, "testsuite");
	write_attribute(writer, "name", "%s", suite);
	write_tally(writer, &tally);
	write_attribute(writer, "skipped", "%u", tally.verdicts[VERDICT_SKIPPED]);
	for (guint i = 0; i < count; i++) {
		g_autofree char *name = unique_name(writer, suite, results[i]->name);

		open_element(writer, "testcase");
		write_attribute(writer, "name", "%s", name);
		write_attribute(writer, "classname", "%s", suite);
		write_time(writer, results[i]->duration_ns);
		write_outcome(writer, results[i]);
		close_element(writer);
	}
	close_element(writer);
}

static bool share_suite(const struct scenario_result *one, const struct scenario_result *other)
{
	return g_strcmp0(one->file, other->file) == 0 && g_strcmp0(one->site, other->site) == 0;
}

static void write_suites(struct writer *writer, const GPtrArray *scenarios)
{
	struct scenario_result *const *results = (struct scenario_result *const *)scenarios->pdata;
	const struct tally tally = tally_of(results, scenarios->len);

	open_element(writer, "testsuites");
	write_attribute(writer, "name", "railbench");
	write_tally(writer, &tally);
	for (guint first = 0, end = 0; first < scenarios->len; first = end) {
		while (end < scenarios->len && share_suite(results[first], results[end]))
			end++;
		write_suite(writer, &results[first], end - first);
	}
	close_element(writer);
}

bool junit_write(const struct run_result *run, FILE *stream)
{
	g_autoptr(GPtrArray) scenarios = g_ptr_array_new();
	g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	struct scenario_result *gap = scenario_result_new("the run is complete", "railbench", NULL);
	xmlBufferPtr buffer = xmlBufferCreate();
	struct writer writer = { xmlNewTextWriterMemory(buffer, 0), names, false };

	g_ptr_array_extend(scenarios, run->scenarios, NULL, NULL);
	/* JUnit has no other way to say it, and half a run must not look like a pass. */
	scenario_result_conclude(gap, VERDICT_ERROR, "the run ended before all its scenarios had");
	gap->rig_failed = true;
	if (!run->is_complete)
		g_ptr_array_add(scenarios, gap);

	xmlTextWriterSetIndent(writer.xml, 1);
	writer.has_failed = xmlTextWriterStartDocument(writer.xml, NULL, "UTF-8", NULL) < 0;
	write_suites(&writer, scenarios);
	writer.has_failed |= xmlTextWriterEndDocument(writer.xml) < 0;
	xmlFreeTextWriter(writer.xml);
	writer.has_failed |= fputs((const char *)xmlBufferContent(buffer), stream) == EOF;
	xmlBufferFree(buffer);
	scenario_result_free(gap);
	return !writer.has_failed;
}
