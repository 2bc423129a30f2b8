/** This pod's part in its store: what it holds, whether it ingests, and who holds the rest. */
@NullMarked
package dev.cachestore.runtime.layout;

import org.jspecify.annotations.NullMarked;
