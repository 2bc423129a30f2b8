/** Tails the changelog into the tables. Restoring and following are the same code, and nothing else writes a table. */
@NullMarked
package dev.cachestore.runtime.replica;

import org.jspecify.annotations.NullMarked;
