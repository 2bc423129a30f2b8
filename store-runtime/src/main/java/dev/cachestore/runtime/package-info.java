/** The store-runtime process: reads its settings, then runs one store behind two HTTP ports. */
@NullMarked
package dev.cachestore.runtime;

import org.jspecify.annotations.NullMarked;
