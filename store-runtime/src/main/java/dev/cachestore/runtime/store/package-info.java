/** One running store, with no HTTP: opens the changelog, runs the loops, and says how they are doing. */
@NullMarked
package dev.cachestore.runtime.store;

import org.jspecify.annotations.NullMarked;
