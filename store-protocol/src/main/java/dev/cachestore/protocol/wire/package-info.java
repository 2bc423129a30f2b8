/** Checks what an address sends before a Kafka client believes it. */
@NullMarked
@Internal
package dev.cachestore.protocol.wire;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
