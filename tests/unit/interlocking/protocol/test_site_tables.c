#include "tests/unit/support/sites.h"
#include "tests/unit/support/testing.h"

static void flip_each_bit(const struct site_tables *tables, void *part, size_t size)
{
	const uint32_t seal = site_tables_seal(tables);
	const uint32_t checksum = site_tables_checksum(tables);
	uint8_t *bytes = part;

	assert_true(size > 0);
	for (size_t bit = 0; bit < 8 * size; bit++) {
		bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
		assert_int_not_equal(site_tables_seal(tables), seal);
		assert_int_not_equal(site_tables_checksum(tables), checksum);
		bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
	}
}

/* The counts say how far to read, so the core compares them itself; see test_integrity.c. */
TEST(any_one_flipped_bit_of_the_times_or_rows_changes_seal_and_checksum)
{
	const struct site *const sites[] = { sites_junction(), sites_station() };

	for (size_t i = 0; i < G_N_ELEMENTS(sites); i++) {
		const struct site_counts *counts = &sites_tables(sites[i])->counts;
		struct own_tables own;

		own_tables_copy(&own, sites_tables(sites[i]));
		flip_each_bit(&own.tables, &own.tables.cycles, sizeof(own.tables.cycles));
		flip_each_bit(&own.tables, own.sections,
			      counts->sections * sizeof(own.sections[0]));
		flip_each_bit(&own.tables, own.heads, counts->heads * sizeof(own.heads[0]));
		flip_each_bit(&own.tables, own.points, counts->points * sizeof(own.points[0]));
		flip_each_bit(&own.tables, own.routes, counts->routes * sizeof(own.routes[0]));
		flip_each_bit(&own.tables, own.needs, counts->needs * sizeof(own.needs[0]));
	}
}

TEST(the_counts_of_elements_that_have_no_rows_are_covered_too)
{
	struct site_tables tables = *sites_tables(sites_station());

	flip_each_bit(&tables, &tables.counts.signals, sizeof(tables.counts.signals));
	flip_each_bit(&tables, &tables.counts.locks, sizeof(tables.counts.locks));
}

TEST(rows_that_change_places_change_the_seal)
{
	const struct site_tables *tables = sites_tables(sites_station());
	struct own_tables own;

	own_tables_copy(&own, tables);
	own.points[0] = tables->points[1];
	own.points[1] = tables->points[0];
	assert_int_not_equal(site_tables_seal(&own.tables), site_tables_seal(tables));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(
			any_one_flipped_bit_of_the_times_or_rows_changes_seal_and_checksum),
		cmocka_unit_test(the_counts_of_elements_that_have_no_rows_are_covered_too),
		cmocka_unit_test(rows_that_change_places_change_the_seal),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
