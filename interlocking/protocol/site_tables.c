#include "interlocking/protocol/site_tables.h"

#include "interlocking/protocol/bytes.h"
#include "interlocking/protocol/crc32.h"

_Static_assert(sizeof(struct site_counts) == 20 && sizeof(struct route_row) == 16 &&
		       sizeof(struct need_row) == 6,
	       "rows have no padding");
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "the checksum covers rows as stored");

typedef uint32_t fold_function(uint32_t sum, const uint8_t *bytes, size_t size);

static uint32_t fold_tables(const struct site_tables *tables, fold_function *fold)
{
	const struct site_counts *counts = &tables->counts;
	const struct {
		const void *start;
		size_t size;
	} parts[] = {
		{ counts, sizeof(*counts) },
		{ &tables->cycles, sizeof(tables->cycles) },
		{ &tables->board, sizeof(tables->board) },
		{ tables->crossings, counts->crossings * sizeof(*tables->crossings) },
		{ tables->lines, counts->lines * sizeof(*tables->lines) },
		{ tables->sections, counts->sections * sizeof(*tables->sections) },
		{ tables->heads, counts->heads * sizeof(*tables->heads) },
		{ tables->points, counts->points * sizeof(*tables->points) },
		{ tables->routes, counts->routes * sizeof(*tables->routes) },
		{ tables->needs, (size_t)counts->needs * sizeof(*tables->needs) },
	};
	uint32_t sum = 0;

	for (size_t i = 0; i < sizeof(parts) / sizeof(parts[0]); i++)
		sum = fold(sum, parts[i].start, parts[i].size);
	return sum;
}

/* The rotation makes it notice words that have changed places. Every size is even. */
static uint32_t add_words(uint32_t sum, const uint8_t *bytes, size_t size)
{
	for (; size >= 4; size -= 4, bytes += 4)
		sum = (sum << 1 | sum >> 31) + bytes_get32(bytes);
	return size > 0 ? sum + bytes_get16(bytes) : sum;
}

uint32_t site_tables_checksum(const struct site_tables *tables)
{
	return fold_tables(tables, crc32_extend);
}

uint32_t site_tables_seal(const struct site_tables *tables)
{
	return fold_tables(tables, add_words);
}

uint16_t site_counts_of(const struct site_counts *counts, enum subject subject)
{
	switch (subject) {
	case SUBJECT_SYSTEM:
		return 1;
	case SUBJECT_SECTION:
		return counts->sections;
	case SUBJECT_POINT:
	case SUBJECT_POINT_CONTROL:
		return counts->points;
	case SUBJECT_SIGNAL:
		return counts->signals;
	case SUBJECT_LOCK:
		return counts->locks;
	case SUBJECT_ROUTE:
		return counts->routes;
	case SUBJECT_CROSSING:
	case SUBJECT_CROSSING_FAULT:
		return counts->crossings;
	case SUBJECT_PERMISSION:
	case SUBJECT_DIRECTION:
		return counts->lines;
	case SUBJECT_LINK:
	case SUBJECT_BLOCK:
		return (uint16_t)(2U * counts->lines);
	default:
		return 0;
	}
}
