/** The changelog's stored format, and how a store creates, claims and opens the topic. */
@NullMarked
package dev.cachestore.protocol.changelog;

import org.jspecify.annotations.NullMarked;
