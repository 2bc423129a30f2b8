/** Finds a copy that can answer a read: this pod's own, or in one hop a holder's. */
@NullMarked
package dev.cachestore.runtime.routing;

import org.jspecify.annotations.NullMarked;
