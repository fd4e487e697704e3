#include "bench/field/key_lock.h"

#include "bench/field/wiring.h"

static const char *const key_words[] = { "locked", "released", "open", NULL };

void key_locks_init(struct field *field)
{
	const uint16_t count = field->site->counts.locks;

	field->locks = g_new0(struct key_lock, count);
	for (uint16_t i = 0; i < count; i++) {
		const struct site_element *lock = site_at(field->site, ELEMENT_LOCK, i);

		field->locks[i].probe =
			trace_add(field->trace, lock->name, NULL, key_words, KEY_LOCKED);
		key_lock_update(field, i);
	}
}

void key_lock_update(struct field *field, uint16_t index)
{
	const struct site_counts *counts = &field->site->counts;
	struct key_lock *lock = &field->locks[index];
	enum key_state state = KEY_LOCKED;

	if (lock->key_is_out)
		state = KEY_OUT;
	else if (wiring_output_is_live(field, slot_lock_release(counts, index)))
		state = KEY_RELEASED;
	if (lock->probe->value == KEY_LOCKED)
		lock->unlocked_ns = field->agenda->now_ns;
	trace_set(field->trace, lock->probe, state);
	wiring_drive_input(field, slot_lock_locked(counts, index), state == KEY_LOCKED);
	field->revision++;
}

bool key_lock_take(struct field *field, uint16_t index)
{
	if (field->locks[index].probe->value != KEY_RELEASED)
		return false;
	field->locks[index].key_is_out = true;
	key_lock_update(field, index);
	return true;
}

void key_lock_return(struct field *field, uint16_t index)
{
	field->locks[index].key_is_out = false;
	key_lock_update(field, index);
}
