import { Injectable } from "@nestjs/common";

@Injectable()
export class PriceService {
  total(count: number): number {
    return count * 14;
  }
}
