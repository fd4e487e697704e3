/* The page's style and script. */
#include "reports/embed.h"
#include "reports/html/page.h"

/* clang-format off */
EMBED(html_style,
      EMBED_FILE("reports/html/assets/page.css")
      EMBED_FILE("reports/html/assets/drawings.css"));

EMBED(html_script,
      EMBED_FILE("reports/html/assets/elements.js")
      EMBED_FILE("reports/html/assets/lanes.js")
      EMBED_FILE("reports/html/assets/diagram.js")
      EMBED_FILE("reports/html/assets/plan.js")
      EMBED_FILE("reports/html/assets/scenario.js")
      EMBED_FILE("reports/html/assets/page.js"));
/* clang-format on */
