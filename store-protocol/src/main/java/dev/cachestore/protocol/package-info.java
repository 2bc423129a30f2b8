/** What the operator and a store's pods share. */
@Internal
@NullMarked
package dev.cachestore.protocol;

import org.jspecify.annotations.NullMarked;
