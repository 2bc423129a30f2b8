/** The placement file, which tells a store's pods what to hold and where their peers are. */
@NullMarked
package dev.cachestore.protocol.placement;

import org.jspecify.annotations.NullMarked;
