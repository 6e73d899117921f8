batchwright_layer(front USES entry solve line search problem)
