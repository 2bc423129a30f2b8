/** The placement file, which tells a store's pods what to hold and where their peers are. */
@Internal
@NullMarked
package dev.cachestore.protocol.placement;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
