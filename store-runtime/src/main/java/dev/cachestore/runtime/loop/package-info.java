/** Threads that keep going through Kafka's errors, and the clock that they share. */
@NullMarked
package dev.cachestore.runtime.loop;

import org.jspecify.annotations.NullMarked;
