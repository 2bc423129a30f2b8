/** What a pod reports about itself, and the faults that a pod or the operator can meet. */
@Internal
@NullMarked
package dev.cachestore.protocol.status;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
