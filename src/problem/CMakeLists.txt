batchwright_layer(problem USES plant HOT)
