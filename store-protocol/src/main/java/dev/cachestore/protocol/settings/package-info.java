/** The one list of a store's settings. The operator renders from it, and the runtime parses with it. */
@Internal
@NullMarked
package dev.cachestore.protocol.settings;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
