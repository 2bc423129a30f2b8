/** The memory that requests may hold, shared by all the stores of a process. */
@NullMarked
@Internal
package dev.cachestore.runtime.serving.budget;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
