/** Follows the changelog for watchers, each from a position that it can come back with. No HTTP. */
@Internal
@NullMarked
package dev.cachestore.runtime.serving.watch;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
