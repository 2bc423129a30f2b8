/** All that the operator reads from and writes to Kubernetes. */
@NullMarked
package dev.cachestore.operator.kube;

import org.jspecify.annotations.NullMarked;
