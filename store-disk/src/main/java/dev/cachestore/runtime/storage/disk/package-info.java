/** Storage in files, on RocksDB. One database has all the partitions that a process holds of a store. */
@Internal
@NullMarked
package dev.cachestore.runtime.storage.disk;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
