/** The measurements. Each takes its contestants in turn, round after round. */
@NullMarked
package dev.cachestore.bench.work;

import org.jspecify.annotations.NullMarked;
