/** The operator's process, and its one reconciler: observe, decide, apply, report. */
@NullMarked
package dev.cachestore.operator;

import org.jspecify.annotations.NullMarked;
