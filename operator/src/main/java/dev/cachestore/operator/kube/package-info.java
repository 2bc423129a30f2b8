/** Applies a store's objects, writes its status, and asks its pods. */
@NullMarked
package dev.cachestore.operator.kube;

import org.jspecify.annotations.NullMarked;
