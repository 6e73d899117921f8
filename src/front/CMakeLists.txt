batchwright_layer(front USES entry flexible solve check line search problem)
