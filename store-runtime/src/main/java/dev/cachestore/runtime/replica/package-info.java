/** Tails the changelog into the tables. Restoring and following are the same code, and nothing else writes a table. */
@Internal
@NullMarked
package dev.cachestore.runtime.replica;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
