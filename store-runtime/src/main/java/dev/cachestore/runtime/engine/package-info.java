/** One running store, with no HTTP: opens the changelog, runs the loops, and says how they are doing. */
@Internal
@NullMarked
package dev.cachestore.runtime.engine;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
