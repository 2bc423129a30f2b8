/** The one JSON dialect of everything that is stored or exchanged. */
@NullMarked
package dev.cachestore.protocol.json;

import org.jspecify.annotations.NullMarked;
