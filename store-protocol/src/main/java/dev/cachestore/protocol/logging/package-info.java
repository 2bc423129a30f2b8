/** The level and the format of the log, for the operator and the jar. The library leaves the log to its host. */
@Internal
@NullMarked
package dev.cachestore.protocol.logging;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
