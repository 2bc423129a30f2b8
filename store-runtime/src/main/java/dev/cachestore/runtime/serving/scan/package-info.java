/** Reading many entries of one partition, a bounded piece at a time. No network. */
@Internal
@NullMarked
package dev.cachestore.runtime.serving.scan;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
