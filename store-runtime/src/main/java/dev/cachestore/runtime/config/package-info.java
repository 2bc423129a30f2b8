/** The process's settings: which variables there are, how they are checked, and the Kafka client settings they lead to. */
@NullMarked
package dev.cachestore.runtime.config;

import org.jspecify.annotations.NullMarked;
