/** The packed in-memory map of one changelog partition. It knows nothing of Kafka's clients or HTTP. */
@NullMarked
package dev.cachestore.runtime.table;

import org.jspecify.annotations.NullMarked;
