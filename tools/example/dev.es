¿ dónde está mi caballo ?
mi pájaro pequeño juega en la casa .
la profesora está feliz .
el médico bebió el café caliente hace cinco semanas .
la camisa de mi médico está en mi jardín .
el niño compra mi silla .
mi niño vive en mi casa vieja .
el niño no come la sopa fría .
mi médico dice que mi hermano lee el libro largo .
la mujer no necesita la camisa .
mi parque es viejo .
la silla no es verde .
mi vecino vende el gato blanco .
el hombre no necesita una bicicleta .
la mujer necesita la silla vieja .
mi profesora cansada tiene la llave de mi hermano y el hermano cansado compra la llave blanca .
tu amigo no tiene este gato negro .
hay una bicicleta negra en mi jardín .
tu médico feliz come el pescado caliente .
tu niña lee la carta y mi hermano lee la carta de mi médico .
mi hermano es alto .
el caballo de tu hermano está en la escuela .
mi perro juega en mi escuela .
hay un coche en la ciudad .
mi profesora lo escribió hace tres semanas .
mi profesora bebe la leche caliente en la cocina .
el hombre come la manzana roja .
mi hermana tiene la silla .
me gusta esta camisa .
la mujer quiere comprar esta camisa verde .
el hermano está enfermo .
la mujer feliz no escribe la carta .
mi ciudad es muy nueva .
la camisa de mi amigo está en mi escuela grande .
me gusta la mesa blanca .
mi niño cansado juega en la casa .
la silla de tu médico está en mi ciudad .
mi hombre no bebe el té frío .
mi niño alto lo pintó ayer .
¿ dónde está tu caballo ?
mi mujer dice que mi amigo cansado pinta esta bicicleta .
la bicicleta de mi amigo está en mi ciudad .
el hombre cansado compró mi camisa cara hace dos años .
la hermana come el pescado frío .
me gusta esta mesa .
tu vecino dice que el médico ve la camisa pequeña .
esta escuela es muy grande .
la profesora lo leyó ayer .
hay una vaca en la tienda .
mi vecino está feliz .
el vecino vende la bicicleta verde en la escuela .
¿ dónde está la camisa de tu niño ?
hay un perro negro en mi jardín .
tu hombre cansado escribió el libro largo ayer .
tu niño vende la silla vieja en la ciudad .
¿ qué escribe tu vecino ?
el hermano enfermo me ve .
tu hombre compra el libro .
tu profesora vende la silla negra en mi casa nueva .
hay un gato en la ciudad vieja .
