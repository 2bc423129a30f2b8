/** What was measured, the goals, and how both are printed and drawn. */
@NullMarked
package dev.cachestore.bench.report;

import org.jspecify.annotations.NullMarked;
