/** Where a copy's entries are kept, behind one interface, and the rule that says which record of a key wins. */
@Internal
@NullMarked
package dev.cachestore.runtime.storage;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
