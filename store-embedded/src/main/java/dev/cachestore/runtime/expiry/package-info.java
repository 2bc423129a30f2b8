/** When an entry's time is past. Ingest, storage and reads all go by this one rule. */
@Internal
@NullMarked
package dev.cachestore.runtime.expiry;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
