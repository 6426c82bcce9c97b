// What the day-ahead auction's part of the pages says: in English, Portuguese and Spanish.
import { translator } from "../static/language.js";

export const WORDS = {
  demand: ["Demand", "Demanda", "Demanda"],
  atMost: ["Demand, at most", "Demanda máxima", "Demanda máxima"],
  demandOf: ["Demand is {quantity} MWh.", "A demanda é de {quantity} MWh.", "La demanda es de {quantity} MWh."],
  demandUpTo: [
    "Buyers bid for {quantity} MWh, at prices from {low} to {high}.",
    "Os compradores pedem {quantity} MWh, a preços de {low} a {high}.",
    "Los compradores piden {quantity} MWh, a precios de {low} a {high}.",
  ],
  demandSteps: ["Buyers bid for {steps}.", "Os compradores pedem {steps}.", "Los compradores piden {steps}."],
  inFigures: ["The demand in figures", "A demanda em números", "La demanda en cifras"],
  demandByProduct: ["Demand by product", "Demanda por produto", "Demanda por producto"],
  pricesByProduct: ["Prices by product", "Preços por produto", "Precios por producto"],
  noTrade: ["No trade", "Sem negócio", "Sin casación"],
  more: ["and {count} more", "e mais {count}", "y {count} más"],

  alike: ["The same offer in every product", "O mesmo lance em todos os produtos", "La misma oferta en todos los productos"],
  everyProduct: ["Every product", "Todos os produtos", "Todos los productos"],
  quantity: ["Quantity (MWh)", "Quantidade (MWh)", "Cantidad (MWh)"],
  priceIn: ["Price ({currency}/MWh)", "Preço ({currency}/MWh)", "Precio ({currency}/MWh)"],
  quantityOfStep: ["Quantity of step {step}, in MWh", "Quantidade do bloco {step}, em MWh", "Cantidad del tramo {step}, en MWh"],
  priceOfStep: [
    "Price of step {step}, in {currency}/MWh",
    "Preço do bloco {step}, em {currency}/MWh",
    "Precio del tramo {step}, en {currency}/MWh",
  ],
  addStep: ["Add a step", "Adicionar um bloco", "Añadir un tramo"],
  removeStep: ["Remove step {step}", "Remover o bloco {step}", "Quitar el tramo {step}"],
  badQuantity: [
    "{product}, step {step}: type a quantity of 0 or more, with no mark between the thousands.",
    "{product}, bloco {step}: digite uma quantidade de 0 ou mais, sem separador de milhares.",
    "{product}, tramo {step}: escribe una cantidad de 0 o más, sin separador de miles.",
  ],
  badPrice: [
    "{product}, step {step}: type a price, with no mark between the thousands.",
    "{product}, bloco {step}: digite um preço, sem separador de milhares.",
    "{product}, tramo {step}: escribe un precio, sin separador de miles.",
  ],
  capacity: ["You can sell up to {quantity} MWh.", "Você pode vender até {quantity} MWh.", "Puedes vender hasta {quantity} MWh."],
  overCapacity: [
    "In {product}, you may offer at most {quantity} MWh: that is your capacity.",
    "Em {product}, você pode ofertar no máximo {quantity} MWh: essa é a sua capacidade.",
    "En {product}, puedes ofertar como máximo {quantity} MWh: esa es tu capacidad.",
  ],
  offersNothing: [
    "This bid offers nothing, so you would sell nothing.",
    "Este lance não oferta nada, então você não venderia nada.",
    "Esta oferta está vacía, así que no venderías nada.",
  ],
  offersEach: [
    "This bid offers {quantity} MWh in each product.",
    "Este lance oferta {quantity} MWh em cada produto.",
    "Esta oferta suma {quantity} MWh en cada producto.",
  ],
  offersInAll: ["This bid offers {quantity} MWh in all.", "Este lance oferta {quantity} MWh no total.", "Esta oferta suma {quantity} MWh en total."],
  quantityAt: ["{quantity} MWh at {price}", "{quantity} MWh a {price}", "{quantity} MWh a {price}"],
  inSteps: ["{quantity} MWh in {steps|step|steps}", "{quantity} MWh em {steps|bloco|blocos}", "{quantity} MWh en {steps|tramo|tramos}"],
  inProduct: ["{steps} in {product}", "{steps} em {product}", "{steps} en {product}"],
  inEvery: ["{steps} in every product", "{steps} em cada produto", "{steps} en cada producto"],
  nothing: ["nothing", "nada", "nada"],

  brief: ["Your private brief", "Seus dados privados", "Tus datos privados"],
  plant: ["Plant", "Usina", "Central"],
  cost: ["Cost", "Custo", "Coste"],
  cheapestFirst: ["Your cheapest plants run first.", "Suas usinas mais baratas operam primeiro.", "Tus centrales más baratas operan primero."],
  yourOffer: ["Your offer", "Seu lance", "Tu oferta"],
  paid: ["Paid ({currency})", "Receita ({currency})", "Ingreso ({currency})"],

  ruleOffer: [
    "You sell electricity in steps. Each is a quantity, and the lowest price at which you would sell it.",
    "Você vende energia em blocos. Cada um tem uma quantidade e o menor preço pelo qual você a venderia.",
    "Vendes electricidad en tramos. Cada uno tiene una cantidad y el precio más bajo al que la venderías.",
  ],
  ruleMerit: [
    "The cheapest steps are accepted first, until demand is met. Steps at one price share it in proportion.",
    "Os blocos mais baratos são aceitos primeiro, até atender a demanda. Blocos de mesmo preço a dividem proporcionalmente.",
    "Los tramos más baratos se aceptan primero, hasta cubrir la demanda. Los del mismo precio se la reparten a prorrata.",
  ],
  "last-accepted": [
    "Every seller is paid the same price: that of the dearest step accepted.",
    "Todos os vendedores recebem o mesmo preço: o do bloco mais caro que foi aceito.",
    "Todos los vendedores cobran el mismo precio: el del tramo más caro que se aceptó.",
  ],
  "first-rejected": [
    "Every seller is paid the same price: that of the cheapest step not fully accepted.",
    "Todos os vendedores recebem o mesmo preço: o do bloco mais barato que não foi aceito por inteiro.",
    "Todos los vendedores cobran el mismo precio: el del tramo más barato que no se aceptó por completo.",
  ],
  ruleSealed: [
    "There is one round, and no other seller sees your bid. You may change it until the round closes. If you miss it, you sell nothing.",
    "Há uma só rodada, e nenhum outro vendedor vê seu lance. Você pode mudá-lo até a rodada fechar. Se a perder, não vende nada.",
    "Hay una sola ronda, y ningún otro vendedor ve tu oferta. Puedes cambiarla hasta que cierre. Si te la saltas, no vendes nada.",
  ],
};

export const say = translator(WORDS);
