// What the spot market's part of the pages says: in English, Portuguese and Spanish.
import { translator } from "../static/language.js";

export const WORDS = {
  highest: ["Highest", "Máximo", "Máximo"],
  mean: ["Mean over the hours", "Média das horas", "Media de las horas"],
  lowest: ["Lowest", "Mínimo", "Mínimo"],
  pricesByRound: ["Prices by round", "Preços por rodada", "Precios por ronda"],
  pricesByProduct: ["Prices by product", "Preços por produto", "Precios por producto"],

  unit: ["Unit", "Unidade", "Unidad"],
  plant: ["plant", "usina", "central"],
  newUnit: ["Another unit's name", "Nome de outra unidade", "Nombre de otra unidad"],
  add: ["Add", "Adicionar", "Añadir"],
  undercut: ["Undercut where unsold", "Baixar o que não vendeu", "Rebajar lo no vendido"],
  copy: ["Copy the first row to all", "Copiar a primeira linha", "Copiar la primera fila"],
  quantity: ["Quantity (MW)", "Quantidade (MW)", "Cantidad (MW)"],
  priceIn: ["Price ({currency}/MWh)", "Preço ({currency}/MWh)", "Precio ({currency}/MWh)"],
  quantityIn: ["Quantity in {product}, in MW", "Quantidade em {product}, em MW", "Cantidad en {product}, en MW"],
  priceOf: ["Price in {product}, in {currency}/MWh", "Preço em {product}, em {currency}/MWh", "Precio en {product}, en {currency}/MWh"],
  priceIs: ["Market price {price}", "Preço de mercado {price}", "Precio de mercado {price}"],
  sold: ["Sold {sold} MW at {price}", "Vendeu {sold} MW a {price}", "Vendió {sold} MW a {price}"],
  soldForced: [
    "Sold {sold} MW at {price}, of which {forced} forced",
    "Vendeu {sold} MW a {price}, dos quais {forced} forçados",
    "Vendió {sold} MW a {price}, de ellos {forced} forzados",
  ],
  load: [
    "This unit buys {quantity} MW in every product to pump. What it sells counts from there.",
    "Esta unidade compra {quantity} MW em cada produto para bombear. O que vende conta a partir daí.",
    "Esta unidad compra {quantity} MW en cada producto para bombear. Lo que vende cuenta desde ahí.",
  ],

  badQuantity: [
    "{unit}, {product}: type a quantity of 0 or more, with up to three decimals and no mark between the thousands.",
    "{unit}, {product}: digite uma quantidade de 0 ou mais, com até três decimais e sem separador de milhares.",
    "{unit}, {product}: escribe una cantidad de 0 o más, con hasta tres decimales y sin separador de miles.",
  ],
  badPrice: [
    "{unit}, {product}: type a price, with no mark between the thousands.",
    "{unit}, {product}: digite um preço, sem separador de milhares.",
    "{unit}, {product}: escribe un precio, sin separador de miles.",
  ],
  priceRaised: [
    "{unit}, {product}: prices may only fall, so ask at most {price}.",
    "{unit}, {product}: os preços só podem cair, então peça no máximo {price}.",
    "{unit}, {product}: los precios solo pueden bajar, así que pide como máximo {price}.",
  ],
  offersNothing: ["This bid offers nothing.", "Este lance não oferta nada.", "Esta oferta está vacía."],
  noCut: ["This bid lowers no price.", "Este lance não baixa nenhum preço.", "Esta oferta no baja ningún precio."],
  cuts: [
    "This bid lowers {count|price|prices} for good.",
    "Este lance baixa {count|preço|preços} em definitivo.",
    "Esta oferta baja {count|precio|precios} sin vuelta atrás.",
  ],
  withdraws: [
    "The accepted MW that it withdraws stay on offer until somebody replaces them.",
    "Os MW aceitos que ele retira seguem em oferta até que alguém os substitua.",
    "Los MW aceptados que retira siguen ofertados hasta que alguien los sustituya.",
  ],
  step: [
    "{unit}, {quantity} MW at {price} in {product}",
    "{unit}, {quantity} MW a {price} em {product}",
    "{unit}, {quantity} MW a {price} en {product}",
  ],
  inAll: [
    "{steps|offer|offers} from {units|unit|units}",
    "{steps|oferta|ofertas} de {units|unidade|unidades}",
    "{steps|oferta|ofertas} de {units|unidad|unidades}",
  ],
  nothing: ["nothing", "nada", "nada"],
  paid: ["Paid ({currency})", "Receita ({currency})", "Ingreso ({currency})"],

  ruleOffer: [
    "For each of your units and each product, offer a quantity and the lowest price at which you would sell it.",
    "Para cada unidade sua e cada produto, oferte uma quantidade e o menor preço pelo qual você a venderia.",
    "Para cada una de tus unidades y cada producto, oferta una cantidad y el precio más bajo al que la venderías.",
  ],
  ruleMerit: [
    "The cheapest offers are accepted first, and all are paid the price of the dearest that is.",
    "As ofertas mais baratas são aceitas primeiro, e todas recebem o preço da mais cara que foi aceita.",
    "Las ofertas más baratas se aceptan primero, y todas cobran el precio de la más cara que se aceptó.",
  ],
  ruleFall: [
    "Your prices start at {opening} or below, and may only fall. To sell more, undercut the market by {decrement}.",
    "Seus preços começam em {opening} ou menos, e só podem cair. Para vender mais, peça {decrement} abaixo do mercado.",
    "Tus precios empiezan en {opening} o menos, y solo pueden bajar. Para vender más, pide {decrement} por debajo del mercado.",
  ],
  ruleForced: [
    "If you withdraw MW that were accepted, you are forced to sell them until somebody replaces them.",
    "Se você retirar MW que foram aceitos, será forçado a vendê-los até que alguém os substitua.",
    "Si retiras MW que fueron aceptados, tendrás que venderlos hasta que alguien los sustituya.",
  ],
  ruleEnd: [
    "If you miss a round, your offer repeats. The market ends when no offer and no price changes, and only that round is paid.",
    "Se você perder uma rodada, seu lance se repete. O mercado termina quando nenhum lance ou preço muda, e só essa rodada é paga.",
    "Si te saltas una ronda, tu oferta se repite. El mercado termina cuando no cambia ninguna oferta ni precio, y solo se paga esa ronda.",
  ],
  demand: [
    "{name}: {hours} h, with a demand of {demand} MW.",
    "{name}: {hours} h, com demanda de {demand} MW.",
    "{name}: {hours} h, con una demanda de {demand} MW.",
  ],
  demandFalls: [
    "{name}: {hours} h, with a demand of {demand} MW less {fall} times the price.",
    "{name}: {hours} h, com demanda de {demand} MW menos {fall} vezes o preço.",
    "{name}: {hours} h, con una demanda de {demand} MW menos {fall} veces el precio.",
  ],
};

export const say = translator(WORDS);
