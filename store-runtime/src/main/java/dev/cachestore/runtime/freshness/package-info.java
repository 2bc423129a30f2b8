/** How far a copy is behind the source, across both hops, and waiting until it is near enough. */
@NullMarked
package dev.cachestore.runtime.freshness;

import org.jspecify.annotations.NullMarked;
