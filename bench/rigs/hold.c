#include "bench/rigs/hold.h"

#include <stdio.h>
#include <unistd.h>

#include "drivers/linux/realtime.h"
#include "reports/plain_text.h"

#define RETRY_US 100000

static char *describe_holder(void)
{
	g_autoptr(GDateTime) now = g_date_time_new_now_local();
	g_autofree char *since = g_date_time_format(now, "%F %T");
	g_autofree char *folder = g_get_current_dir();

	return g_strdup_printf("process %d of user %s, since %s, in %s", (int)getpid(),
			       g_get_user_name(), since, folder);
}

struct guard *hold_take(const GPtrArray *mounts, int64_t patience_ns, int (*is_interrupted)(void),
			struct trouble *trouble)
{
	const char *name = ((const struct mount *)mounts->pdata[0])->description->name;
	const int64_t deadline_ns = realtime_now_ns() + patience_ns;
	g_autoptr(GPtrArray) setups = g_ptr_array_new();
	bool is_held = true;

	for (guint i = 0; i < mounts->len; i++)
		g_ptr_array_add(setups, &((struct mount *)mounts->pdata[i])->gpio);
	g_ptr_array_add(setups, NULL);
	for (bool is_first = true; is_held; is_first = false) {
		g_autofree char *holder = describe_holder();
		struct guard *guard =
			guard_take(name, holder, (const struct gpio_setup *const *)setups->pdata,
				   &is_held, trouble);

		if (guard != NULL)
			return guard;
		if (realtime_now_ns() >= deadline_ns ||
		    (is_interrupted != NULL && is_interrupted() != 0))
			break;
		if (is_held && is_first) {
			g_autofree char *plain = plain_text(trouble->text);

			fprintf(stderr, "waiting: %s\n", plain);
		}
		g_usleep(RETRY_US);
	}
	if (is_held && patience_ns == 0)
		g_strlcat(trouble->text, "; to wait for it, add --wait 10min",
			  sizeof(trouble->text));
	return NULL;
}
