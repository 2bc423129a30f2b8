/** The store-runtime process: reads its settings, then runs one store behind two HTTP ports. */
@Internal
@NullMarked
package dev.cachestore.runtime;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
