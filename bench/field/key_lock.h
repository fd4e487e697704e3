/* An electromagnetic key lock. It proves locked while the key is in and the magnet is off. */
#pragma once

#include "bench/field/field.h"

void key_locks_init(struct field *field);
void key_lock_update(struct field *field, uint16_t index);

/* Returns false if the key is not there to take, or the lock holds it. */
bool key_lock_take(struct field *field, uint16_t index);

/* The latch takes the key back at any time. */
void key_lock_return(struct field *field, uint16_t index);
