batchwright_layer(recipe USES io dynamics)
