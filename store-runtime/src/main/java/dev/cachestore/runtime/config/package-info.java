/** The process's settings: which variables there are, how they are checked, and the Kafka client settings they lead to. */
@Internal
@NullMarked
package dev.cachestore.runtime.config;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
