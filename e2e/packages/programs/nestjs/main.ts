import "reflect-metadata";
import { Controller, Get, Module, Param, ParseIntPipe } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
import { PriceService } from "./price.service";

@Controller("prices")
class PriceController {
  constructor(private readonly prices: PriceService) {}

  @Get(":count")
  quote(@Param("count", ParseIntPipe) count: number) {
    return { total: this.prices.total(count) };
  }
}

@Module({ controllers: [PriceController], providers: [PriceService] })
class Shop {}

async function serveOnce() {
  // Nest loads @nestjs/platform-express by its name.
  const app = await NestFactory.create(Shop, { logger: ["error"] });
  await app.listen(0, "127.0.0.1");
  console.log(await (await fetch(`${await app.getUrl()}/prices/3`)).text());
  await app.close();
}
serveOnce();
