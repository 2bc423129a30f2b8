/** Where a copy's entries are kept, behind one interface, and the rule that says which record of a key wins. */
@NullMarked
package dev.cachestore.runtime.storage;

import org.jspecify.annotations.NullMarked;
