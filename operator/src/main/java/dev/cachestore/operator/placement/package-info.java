/** Which pods are to hold which partition: pure functions that balance, and move as little as they can. */
@NullMarked
package dev.cachestore.operator.placement;

import org.jspecify.annotations.NullMarked;
