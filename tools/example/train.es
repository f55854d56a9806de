la mujer feliz quiere comprar una camisa vieja .
mi vecino joven compra el coche .
esta profesora es joven .
esta profesora está feliz .
mi amigo lo escribió hace dos semanas .
la silla de tu profesora está en mi parque .
tu médico vende la vaca de tu amigo .
tu hermana feliz lo compró en el jardín .
me gusta la mesa verde .
mi jardín no es bonito .
tu vecino joven pintó la casa vieja hace dos días .
mi hermana feliz vende el caballo pequeño .
el hermano enfermo come la manzana pero el médico lee el libro .
mi niño alto duerme en la ciudad .
¿ dónde está mi gato ?
la niña lo pintó en el jardín .
el amigo quiere vender la mesa .
el vecino leyó mi libro largo hace dos días .
hay un caballo pequeño en la ciudad .
la hermana te ve .
la mujer joven pintó el coche hace cinco años .
mi hermano ve esta ciudad pequeña y el vecino cansado ve la bicicleta de tu hermana .
mi hombre no lee la historia .
mi jardín es bonito .
mi hermano lo compró hace cinco días .
me gusta el jardín .
tu profesora compra la mesa blanca en la casa .
me gusta la escuela .
el hombre vende la camisa en mi cocina .
¿ dónde está la mesa de tu profesora ?
tu hermano nos ayuda .
¿ dónde está la mesa ?
mi amigo lee el libro nuevo en la escuela nueva .
mi hermano quiere escribir un libro largo .
la casa no es bonita .
hay un coche en el jardín bonito .
la niña alta leyó la historia hace dos años .
el hermano dice que mi niña vende una bicicleta .
mi casa no es grande .
el niño come el pescado .
el pájaro de tu médico está en la escuela .
mi hermana enferma no necesita el coche .
mi hombre vende la mesa pero el hombre feliz vende una camisa cara .
la mujer vende un coche nuevo pero la profesora come el pescado caliente .
me gusta tu sombrero azul .
tu hermano bebe el café caliente en la tienda .
hay un coche azul en mi ciudad .
me gusta el pájaro blanco .
tu hombre me ve .
mi niña duerme en mi parque .
mi amigo vende el pájaro en mi parque .
¿ dónde está tu perro ?
tu niña escribe este libro largo .
tu niña cansada come la sopa .
mi hermana cansada te necesita .
el pájaro de tu niño está en la ciudad .
tu profesora bebe la leche caliente .
¿ dónde está mi camisa ?
el perro viejo duerme en la casa .
el gato vive en el jardín .
tu hombre joven nos ve .
la hermana enferma lo vio ayer .
el amigo tiene la bicicleta de mi médico .
me gusta esta cocina bonita .
la hermana cansada come la manzana .
la hermana escribió este libro largo hace tres días .
me gusta esta silla vieja .
mi médico alto vende el sombrero azul y la profesora cansada escribe mi carta .
la cocina es grande .
la hermana escribe el libro de mi niña y la profesora vende la vaca .
mi niña feliz escribe la carta vieja .
el hombre dice que mi vecino come la manzana .
hay un pájaro grande en la casa .
mi niña joven duerme en mi jardín .
¿ qué vende la profesora enferma ?
el pájaro viejo juega en la casa .
la vaca grande juega en la escuela .
mi vecino bebió el café caliente hace tres semanas .
la hermana escribe una historia y el niño lee mi carta bonita .
tu médico lee el libro de mi mujer .
mi niña cansada juega en el jardín .
mi profesora me ayuda .
el médico no necesita la llave de tu hermana .
¿ qué bebe la profesora ?
el niño cansado come el pescado caliente .
el niño come el pescado caliente en mi jardín .
hay un pájaro en la casa pequeña .
me gusta tu pájaro .
tu hombre joven me ve .
mi niña dice que tu vecino compra el libro .
el médico escribe este libro viejo pero el hermano cansado necesita la mesa .
esta casa es muy nueva .
tu mujer dice que el hombre joven come la sopa fría .
el niño joven no pinta esta mesa .
la mujer joven vende la vaca .
tu médico cansado vende el pájaro de mi médico .
hay una camisa azul en mi ciudad vieja .
el vecino alto pinta el coche .
hay un caballo en mi cocina .
la hermana joven nos ve .
mi vecino quiere vender el pájaro blanco .
la profesora te necesita .
mi amigo alto escribe la carta de mi hermano y el médico bebe el té caliente .
mi médico no lee el libro nuevo .
¿ dónde está mi casa ?
el amigo tiene un caballo y el vecino vende una silla blanca .
mi vaca duerme en mi cocina .
¿ qué ve la mujer ?
la profesora no pinta mi bicicleta .
mi niño escribe la carta larga en la escuela .
la mujer lo escribió ayer .
tu profesora vende el sombrero en mi cocina .
mi caballo grande juega en mi casa .
la niña lo bebió hace tres semanas .
mi mujer necesita la silla y mi vecino alto necesita la llave de tu niña .
el gato de mi hermana está en mi parque .
mi niño feliz vive en la escuela .
el niño feliz pinta la mesa de mi hermano .
mi vecino bebió el té frío hace dos años .
la profesora cansada lo bebió hace dos semanas .
¿ qué necesita mi niña alta ?
el caballo de tu amigo está en mi ciudad .
la profesora lee esta carta .
la niña leyó una carta larga hace cinco años .
tu niño joven vende el gato de mi hombre .
la niña enferma pinta la bicicleta .
la vaca de mi niño está en mi ciudad .
la niña pinta la mesa de tu hermana .
mi caballo viejo juega en mi parque .
el vecino quiere comer la manzana .
¿ qué pinta la profesora feliz ?
el caballo juega en mi parque .
el médico lo escribió hace dos años .
este pájaro es grande .
¿ dónde está la bicicleta ?
el niño enfermo lo bebió ayer .
mi niño no ve el parque .
mi pájaro duerme en mi ciudad .
tu hombre no vende este caballo negro .
el perro pequeño vive en la tienda .
mi amigo bebe el café .
tu hombre no ve un sombrero nuevo .
el vecino escribió la historia de tu hombre hace tres años .
esta bicicleta es roja .
tu niña pinta la mesa pero tu médico alto vende mi perro blanco .
la hermana lo vio ayer .
el caballo duerme en la tienda .
mi niña alta duerme en mi ciudad .
¿ dónde está mi cocina ?
la profesora lee mi carta vieja .
tu hermana tiene este coche blanco y el médico joven compra la bicicleta roja .
mi niña pinta la bicicleta .
el hombre vende la llave de mi hermano .
la profesora tiene un caballo y mi vecino bebe el vino .
la profesora alta bebe la leche .
el niño escribe la carta de tu niño .
me gusta la historia nueva .
la hermana alta vende el perro de tu niña .
hay una camisa cara en mi ciudad .
¿ qué escribe tu hermana ?
mi hermana alta pinta la mesa verde .
hay un coche negro en mi escuela .
mi hermano feliz lo vio hace tres semanas .
el vecino lee la historia en el parque .
tu vecino necesita la camisa y la niña necesita mi bicicleta vieja .
tu médico quiere escribir mi libro viejo .
hay una llave en la escuela .
la mujer lo vio en el parque .
mi hermano quiere vender este perro pequeño .
el niño come el pan frío en mi escuela grande .
hay una silla roja en el parque .
me gusta tu camisa pequeña .
tu amigo me ve .
la profesora está cansada .
la mujer no pinta la bicicleta de tu amigo .
el hombre está cansado .
el vecino ve esta bicicleta vieja pero tu hombre cansado compra la camisa roja .
¿ qué necesita mi vecino ?
la hermana alta no tiene una silla .
la niña come la sopa en el parque .
mi carta es muy nueva .
¿ dónde está el gato de tu hermano ?
el médico dice que mi hermano vende la camisa blanca .
¿ dónde está la llave de tu profesora ?
el hombre cansado compra el libro bonito .
esta casa es muy grande .
mi niño vive en la casa .
hay un perro pequeño en el parque .
mi hermano escribe un libro bonito .
la mujer lee el libro viejo y mi hombre feliz compra esta silla verde .
la mesa de tu médico está en mi jardín .
esta silla no es roja .
¿ dónde está el coche de tu médico ?
mi niña quiere comprar el libro de mi profesora .
mi amigo bebe el té en el jardín .
la profesora lee la historia de tu amigo .
tu vecino lo escribió hace dos años .
la cocina no es vieja .
tu niño compra la llave .
el pájaro pequeño juega en la escuela .
tu profesora bebió el té ayer .
tu vecino alto pinta mi casa pequeña .
el perro vive en mi escuela vieja .
mi parque no es grande .
tu niña enferma vendió el pájaro blanco hace dos días .
la profesora cansada lee el libro .
mi amigo alto ve la cocina de tu niña .
me gusta el perro negro .
el sombrero de tu hombre está en la tienda .
me gusta la bicicleta vieja .
la silla de mi médico está en mi tienda pequeña .
tu amigo alto lo compró hace cinco semanas .
el niño me necesita .
la niña lee la historia nueva en el parque .
¿ qué bebe mi hermana ?
mi cocina no es vieja .
mi gato juega en la tienda bonita .
mi hermano alto lo vendió ayer .
la niña enferma vende mi vaca blanca pero la profesora lee la carta de mi profesora .
tu médico compra un coche nuevo .
la profesora vende la camisa de mi hermano .
mi mujer lee la historia larga en mi cocina .
el médico dice que el vecino ve la ciudad de tu hombre .
el hombre necesita la mesa .
mi perro vive en la escuela grande .
tu vecino no compra la llave de tu niño .
¿ qué escribe mi mujer ?
tu mujer vende el gato en el parque nuevo .
hay un caballo viejo en mi escuela grande .
¿ dónde está el gato de mi vecino ?
tu profesora vende el gato .
¿ qué bebe el niño enfermo ?
el pájaro no es negro .
mi mujer vendió el gato ayer .
el pájaro vive en la casa .
tu vecino come la manzana grande .
¿ qué tiene la mujer ?
me gusta la mesa .
tu hermana necesita la camisa .
este vecino está cansado .
mi médico nos ayuda .
mi hermano alto nos necesita .
mi caballo vive en la escuela nueva .
¿ qué vende mi hermana ?
me gusta tu carta .
la vaca pequeña vive en la casa .
el hermano bebe el té caliente .
tu amigo tiene una vaca .
mi niña feliz lo bebió en mi escuela .
tu hermana joven tiene un gato negro .
mi ciudad es nueva .
la profesora ve la ciudad de mi amigo .
el hombre tiene el pájaro pequeño .
me gusta esta historia .
el hermano tiene el sombrero rojo .
mi niño ve este jardín pero la mujer pinta el coche caro .
este hombre está feliz .
mi mujer leyó esta historia ayer .
mi hermana no ve la ciudad de mi niño .
el médico escribió esta carta ayer .
la carta es muy larga .
el niño juega en la cocina .
el amigo pinta el coche caro .
tu hermana cansada come el pan caliente .
mi gato duerme en la tienda .
mi hombre bebe el café frío .
la hermana enferma ve el sombrero verde .
mi profesora no bebe el vino blanco .
hay una camisa en la casa grande .
el sombrero de mi vecino está en mi casa grande .
la mujer compra la bicicleta .
el gato grande vive en la casa .
el niño escribió este libro hace tres semanas .
la hermana bebe el vino caro .
la vaca de tu amigo está en el parque .
la mujer feliz te necesita .
el pájaro de tu vecino está en el jardín .
la hermana quiere comer la manzana .
hay una mesa en la cocina nueva .
el niño vive en la escuela pequeña .
el hombre lo comió ayer .
este hermano está enfermo .
me gusta esta tienda vieja .
el hermano nos necesita .
el amigo escribe una historia pero el vecino escribe esta historia bonita .
el hombre lo compró en mi cocina .
hay una vaca grande en la tienda .
tu hermano ve mi camisa y tu niña cansada bebe el café caliente .
¿ qué necesita tu niño enfermo ?
hay un perro en el parque .
el vecino bebe el té caliente en la cocina .
el amigo leyó la historia bonita ayer .
me gusta tu camisa .
mi amigo alto tiene mi sombrero .
hay un coche pequeño en la casa .
tu mujer cansada quiere comprar el coche caro .
el hermano cansado quiere comer el pan frío .
mi médico feliz tiene el caballo negro .
mi hermana es alta .
tu mujer no tiene la camisa pequeña .
¿ dónde está tu coche verde ?
la profesora bebe el té frío .
tu hombre ve la bicicleta .
la mujer te conoce .
¿ qué lee el amigo ?
tu hermana pinta el coche .
¿ dónde está tu vaca ?
tu hermana tiene esta vaca .
el vecino no ve la bicicleta .
mi cocina es grande .
el hombre enfermo compra esta bicicleta .
el gato juega en mi parque bonito .
tu vecino dice que la niña necesita un coche pequeño .
¿ dónde está la camisa azul ?
hay un pájaro negro en la casa .
¿ dónde está el pájaro de mi niña ?
mi profesora escribe el libro nuevo en mi ciudad .
mi profesora alta quiere beber la leche .
tu hombre joven quiere beber el té frío .
la mujer dice que tu amigo compra la llave .
hay una llave en mi cocina .
esta niña es joven .
tu hombre ve el jardín .
me gusta el libro .
la mujer no ve el parque viejo .
mi médico alto quiere vender esta mesa .
el caballo de mi niño está en la cocina .
la mujer leyó la historia de tu profesora hace dos años .
¿ dónde está mi casa vieja ?
el gato de tu hombre está en la escuela pequeña .
tu mujer bebe el café frío .
¿ qué vende mi mujer feliz ?
mi hombre no escribe una carta bonita .
tu amigo cansado me conoce .
la hermana joven quiere leer este libro .
hay un pájaro en la casa .
el amigo bebe el vino .
¿ dónde está el coche de tu hombre ?
esta ciudad no es bonita .
el sombrero no es nuevo .
la niña cansada juega en la casa grande .
la hermana enferma lee esta historia vieja .
este vecino es alto .
la bicicleta es cara .
tu niña lee la carta y mi profesora necesita la bicicleta .
el pájaro de mi médico está en mi jardín .
mi profesora escribe la carta bonita en mi casa .
el niño enfermo duerme en el parque .
me gusta el caballo .
la niña dice que la niña joven compra la mesa verde .
¿ dónde está mi bicicleta ?
mi perro juega en la cocina .
tu niña alta vio la tienda nueva hace dos semanas .
mi niño joven ve mi sombrero .
el libro no es nuevo .
me gusta tu vaca .
hay un perro pequeño en mi jardín pequeño .
mi niña joven necesita mi silla pero la hermana tiene mi sombrero .
la silla de mi niña está en la ciudad .
el hombre vendió un pájaro hace dos semanas .
hay un sombrero en el jardín viejo .
el hombre quiere ver una bicicleta vieja .
hay una llave cara en el parque .
el vecino joven quiere beber el té caliente .
mi pájaro no es blanco .
tu amigo lo vio ayer .
me gusta el gato .
el hermano lee mi historia .
la profesora quiere beber el té frío .
mi amigo ve un sombrero .
la mujer cansada lo vendió en mi ciudad .
esta niña es alta .
la profesora te conoce .
mi caballo juega en mi jardín .
el hombre enfermo me ayuda .
la hermana escribe el libro .
tu mujer escribe el libro largo en la ciudad pequeña .
la mujer dice que tu amigo escribe esta historia .
mi vecino dice que tu médico escribe el libro bonito .
¿ dónde está tu perro pequeño ?
la profesora me conoce .
la hermana no bebe el vino caro .
este vecino está feliz .
tu profesora dice que el médico joven escribe un libro .
la profesora enferma quiere pintar una mesa .
esta niña está cansada .
me gusta la ciudad pequeña .
el médico joven vio la escuela hace dos días .
el caballo grande vive en la escuela pequeña .
el pájaro de mi hermana está en mi casa .
tu hermano dice que el hermano compra la mesa vieja .
tu vecino nos necesita .
mi hombre quiere comprar la silla pequeña .
tu niño dice que la niña vende un sombrero .
mi niña cansada pintó esta mesa cara hace cinco años .
mi vecino lo comió hace cinco años .
hay una vaca en la escuela .
el hombre vende mi silla .
tu mujer joven no lee la carta nueva .
esta casa no es bonita .
