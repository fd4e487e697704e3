/* What the core sends: its identity, changes of status and answers, and line and radio telegrams.
 */
#pragma once

#include "interlocking/core/outbox.h"
#include "interlocking/core/state.h"

/* Makes the identity and every status due. */
void report_everything(const struct interlocking *core);

void report_changes(const struct interlocking *core, struct outbox *outbox);
