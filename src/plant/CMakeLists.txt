batchwright_layer(plant)
