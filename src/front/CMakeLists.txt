batchwright_layer(front USES solve line search problem)
