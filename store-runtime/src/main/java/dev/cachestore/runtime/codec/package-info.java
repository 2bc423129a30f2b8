/** What a source record's bytes mean. No Kafka client and no state. */
@NullMarked
package dev.cachestore.runtime.codec;

import org.jspecify.annotations.NullMarked;
