mi hermana compra una bicicleta roja .
el caballo blanco duerme en el parque .
¿ dónde está el sombrero de tu profesora ?
el médico no lee la carta larga .
tu vecino vendió el coche azul hace tres años .
la niña lo compró en la tienda nueva .
hay un pájaro negro en mi cocina .
mi amigo quiere pintar la mesa verde .
