/** Finds a copy that can answer a read: this pod's own, or in one hop a holder's. */
@Internal
@NullMarked
package dev.cachestore.runtime.serving.routing;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
