/** The changelog's stored format, and how a store creates, claims and opens the topic. */
@Internal
@NullMarked
package dev.cachestore.protocol.changelog;

import dev.cachestore.protocol.Internal;
import org.jspecify.annotations.NullMarked;
