/** What an index finds: the values at a path in an entry's JSON. Each storage keeps its indexes in its own way. */
@Internal
@NullMarked
package dev.cachestore.runtime.storage.index;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
